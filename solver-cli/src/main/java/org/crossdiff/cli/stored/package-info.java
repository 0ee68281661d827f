/** Fields and tables read back from files, and their values at other places. */
@NullMarked
package org.crossdiff.cli.stored;

import org.jspecify.annotations.NullMarked;
