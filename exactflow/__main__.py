"""`python -m exactflow`."""

from exactflow.cli import main

if __name__ == "__main__":
    main()
