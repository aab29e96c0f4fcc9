import sys

from cadesk.cli import main

sys.exit(main())
