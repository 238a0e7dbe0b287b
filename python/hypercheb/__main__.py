"""``python -m hypercheb`` is the command ``hypercheb``."""

from ._programs import main

if __name__ == "__main__":
    main()
