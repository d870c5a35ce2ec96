"""The list of plugins, where they are switched on and off."""
