/** Block matrices on unstructured meshes, with aggregation multigrid. */
@NullMarked
package org.crossdiff.internal.linear.graph;

import org.jspecify.annotations.NullMarked;
