"""English grammar for titles: parts of speech, names, acronyms and noun phrases."""
