/** One implicit step: first guess, Newton's method, masses and entropy. */
@NullMarked
package org.crossdiff.internal.scheme;

import org.jspecify.annotations.NullMarked;
