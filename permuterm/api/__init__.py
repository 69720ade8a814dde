"""What the command line and the workbench do, as functions. `permuterm` exports the public ones."""
