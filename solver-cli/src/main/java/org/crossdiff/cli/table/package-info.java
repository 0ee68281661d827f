/** Reading CSV tables as people save them, and matching their rows to cells. */
@NullMarked
package org.crossdiff.cli.table;

import org.jspecify.annotations.NullMarked;
