/** Reading what users write: case files and tables. */
@NullMarked
package org.crossdiff.cli.input;

import org.jspecify.annotations.NullMarked;
