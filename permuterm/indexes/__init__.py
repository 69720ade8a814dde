"""What the parts of an edition and the reports share: a period's locators, terms and cited works."""
