"""What a maker's header means, from its parts and from the table around it.

`parts` takes a header apart into ideas, symbols and units. `rules` and `times` say which ideas
make which column, and `setting` is what they need to know about the whole table. A header with a
word or an idea that its rule does not allow is never read: it gets a list of likely meanings.
"""
