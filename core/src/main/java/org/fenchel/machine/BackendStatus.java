package org.fenchel.machine;

import org.fenchel.kernel.Backend;

/**
 * Whether a back end can run here.
 *
 * @param detail what it runs on, or why it cannot
 */
public record BackendStatus(Backend backend, boolean available, String detail) {}
