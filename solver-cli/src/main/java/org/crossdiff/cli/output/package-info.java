/** The formats of a run's files, and writing them so that a crash or a full disk never leaves half of one. */
@NullMarked
package org.crossdiff.cli.output;

import org.jspecify.annotations.NullMarked;
