"""What every reader of user input shares: errors, files, units and checked TOML tables."""
