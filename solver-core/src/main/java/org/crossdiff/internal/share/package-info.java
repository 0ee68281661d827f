/** The cells of a mesh that one rank holds, and their place in the files that all ranks share. */
@NullMarked
package org.crossdiff.internal.share;

import org.jspecify.annotations.NullMarked;
