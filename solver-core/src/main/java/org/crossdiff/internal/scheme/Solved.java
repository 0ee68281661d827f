package org.crossdiff.internal.scheme;

import org.jspecify.annotations.Nullable;

/** A solved step, with an entry for the books unless the box is closed. */
record Solved(Census census, double dissipation, Books.@Nullable Entry entry, boolean rescued) {}
