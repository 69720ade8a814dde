"""`python -m permuterm`."""

from permuterm.cli import main

if __name__ == "__main__":
    main()
