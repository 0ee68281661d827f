/** The mesh command: inspecting, drawing and generating meshes. */
@NullMarked
package org.crossdiff.cli.mesh;

import org.jspecify.annotations.NullMarked;
