/** Sweeps and fits: many runs of one case, side by side in one process. */
@NullMarked
package org.crossdiff.cli.study;

import org.jspecify.annotations.NullMarked;
