"""The editor's corrections of records: edits, joins and parts, and undoing them."""
