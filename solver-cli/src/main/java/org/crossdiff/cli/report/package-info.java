/** The self-contained page that shows a run. */
@NullMarked
package org.crossdiff.cli.report;

import org.jspecify.annotations.NullMarked;
