/** The vector and scalar forms of expressions, and the arrays that they run over. */
@NullMarked
package org.crossdiff.internal.lanes;

import org.jspecify.annotations.NullMarked;
