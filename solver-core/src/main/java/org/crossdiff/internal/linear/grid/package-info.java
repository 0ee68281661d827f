/** Block matrices on tensor-product grids, with geometric multigrid and elimination along a line. */
@NullMarked
package org.crossdiff.internal.linear.grid;

import org.jspecify.annotations.NullMarked;
