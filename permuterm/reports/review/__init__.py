"""The questions that `review` asks an editor, and checks on the answers."""
