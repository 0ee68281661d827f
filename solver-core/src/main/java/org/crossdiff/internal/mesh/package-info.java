/** Reading meshes and making them admissible. */
@NullMarked
package org.crossdiff.internal.mesh;

import org.jspecify.annotations.NullMarked;
