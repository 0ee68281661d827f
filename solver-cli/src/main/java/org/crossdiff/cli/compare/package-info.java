/** Differences between runs, field files, probe tables and measurements. */
@NullMarked
package org.crossdiff.cli.compare;

import org.jspecify.annotations.NullMarked;
