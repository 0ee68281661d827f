/** What all readers share: text files, spelling, the limits of the heap, and the error for bad input. */
@NullMarked
package org.crossdiff.cli.input;

import org.jspecify.annotations.NullMarked;
