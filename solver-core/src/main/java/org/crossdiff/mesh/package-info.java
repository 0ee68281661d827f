/** Where it is solved: grids and unstructured meshes, both immutable. */
@NullMarked
package org.crossdiff.mesh;

import org.jspecify.annotations.NullMarked;
