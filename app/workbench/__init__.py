"""``boltsplice serve``: a page that edits a case, checks it, runs it and shows the result."""
