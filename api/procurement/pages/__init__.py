"""The pages for purchasing, and the buyer's cart."""
