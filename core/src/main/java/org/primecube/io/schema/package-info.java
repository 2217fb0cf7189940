/**
 * Internal. The columns of typed files: how the schemas of several merge, and how a stored value becomes the source's.
 *
 * <p>May use {@code io.infer}, and the basics in io and what io may use of other top-level packages.
 */
@NullMarked
package org.primecube.io.schema;

import org.jspecify.annotations.NullMarked;
