"""Printed subject, citation and source indexes from bibliographic exports."""
