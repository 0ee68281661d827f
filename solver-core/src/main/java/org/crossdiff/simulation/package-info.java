/** The front door: {@link org.crossdiff.simulation.Simulation} advances a mixture on a mesh. */
@NullMarked
package org.crossdiff.simulation;

import org.jspecify.annotations.NullMarked;
