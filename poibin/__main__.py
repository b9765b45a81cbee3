from poibin.cli import main

raise SystemExit(main())
