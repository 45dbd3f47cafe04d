"""`python -m neuristor` is the `neuristor` command."""

from neuristor_launcher import main

if __name__ == "__main__":
    main()
