package io.skytile.formats.internal.store;

import java.io.IOException;
import java.io.OutputStream;

/** A stream whose failures, such as a full disk, name the output. */
final class NamedStream extends OutputStream {
  private final String name;
  private final OutputStream stream;

  NamedStream(String name, OutputStream stream) {
    this.name = name;
    this.stream = stream;
  }

  @Override
  public void write(int value) throws OutputException {
    try {
      stream.write(value);
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws OutputException {
    try {
      stream.write(bytes, offset, length);
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
  }

  @Override
  public void flush() throws OutputException {
    try {
      stream.flush();
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
  }

  @Override
  public void close() throws OutputException {
    try {
      stream.close();
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
  }
}
