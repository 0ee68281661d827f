/** Charts written as files. */
@NullMarked
package org.crossdiff.cli.plot;

import org.jspecify.annotations.NullMarked;
