import sys

from cadesk.cli import main

if __name__ == "__main__":
    sys.exit(main())
