/** Lists files and reads their bytes, on any file system. */
package io.skytile.formats.internal.io;
