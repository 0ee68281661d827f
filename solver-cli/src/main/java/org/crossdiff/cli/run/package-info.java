/** The run command: its folder, its loop, stopping and resuming. */
@NullMarked
package org.crossdiff.cli.run;

import org.jspecify.annotations.NullMarked;
