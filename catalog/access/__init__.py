"""Who may come in: tokens, signed-in browsers and throttling."""
