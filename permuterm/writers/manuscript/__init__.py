"""An edition as text in named styles, for the writers that leave lines and pages to another program."""
