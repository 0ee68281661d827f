/** The two traversals that gather residuals and Jacobians: of grids, and of graphs. */
@NullMarked
package org.crossdiff.internal.assembly;

import org.jspecify.annotations.NullMarked;
