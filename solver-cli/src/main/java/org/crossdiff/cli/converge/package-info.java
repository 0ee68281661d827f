/** The order of convergence in space. */
@NullMarked
package org.crossdiff.cli.converge;

import org.jspecify.annotations.NullMarked;
