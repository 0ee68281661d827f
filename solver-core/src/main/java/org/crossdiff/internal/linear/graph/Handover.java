package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.parallel.Routes;

/**
 * The way from a coarse level as each rank has made it to the same level on fewer ranks.
 *
 * @param cells from the positions of the one to those of the other
 * @param links the same for entries
 */
record Handover(RunLayout made, Routes cells, Routes links) {}
