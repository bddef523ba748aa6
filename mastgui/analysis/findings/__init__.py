"""Further findings about a finished comparison. `base.Finding` says what each must offer."""
