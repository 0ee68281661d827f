/** The crossdiff command. Nothing under this package is a supported Java interface. */
@NullMarked
package org.crossdiff.cli;

import org.jspecify.annotations.NullMarked;
