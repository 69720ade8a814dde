"""The workbench: a web application and HTTP interface over `permuterm.api`."""
