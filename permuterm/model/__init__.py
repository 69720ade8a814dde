"""What every stage shares: records, names, periods, settings, the filing key and diagnostics."""
