from railcap_gui.cli import main

raise SystemExit(main())
