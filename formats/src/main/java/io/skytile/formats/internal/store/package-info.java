/** Locks, stages and commits outputs, on any file system. */
package io.skytile.formats.internal.store;
