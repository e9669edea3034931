"""What purchasing needs: prices, requisitions, buyers, and the documents that carry them."""
