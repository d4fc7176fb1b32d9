from railcap_gui.cli.entry import main

raise SystemExit(main())
