"""`python -m loadplan` is the `loadplan` command."""

from loadplan.cli.main import main

if __name__ == "__main__":
    main()
