/** A mesh laid out for the kernels, and the assembly of the scheme's residual and Jacobian on it. */
@NullMarked
package org.crossdiff.internal.domain;

import org.jspecify.annotations.NullMarked;
