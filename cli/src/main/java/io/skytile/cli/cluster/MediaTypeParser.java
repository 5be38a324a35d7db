package io.skytile.cli.cluster;

import org.apache.hadoop.shaded.javax.ws.rs.core.Application;
import org.apache.hadoop.shaded.javax.ws.rs.core.Link;
import org.apache.hadoop.shaded.javax.ws.rs.core.MediaType;
import org.apache.hadoop.shaded.javax.ws.rs.core.Response;
import org.apache.hadoop.shaded.javax.ws.rs.core.UriBuilder;
import org.apache.hadoop.shaded.javax.ws.rs.core.Variant;
import org.apache.hadoop.shaded.javax.ws.rs.ext.RuntimeDelegate;

/**
 * As much of a JAX-RS runtime as {@code webhdfs://} needs, which is to read the type of an answer.
 * Hadoop's client jars hold JAX-RS under a name of their own, but no runtime for it. They find this
 * class as a service.
 */
public final class MediaTypeParser extends RuntimeDelegate {
  private static final HeaderDelegate<MediaType> HEADER =
      new HeaderDelegate<>() {
        @Override
        public MediaType fromString(String text) {
          String[] names = text.split(";", 2)[0].strip().split("/", 2);
          if (names.length != 2) {
            throw new IllegalArgumentException("Not a media type: " + text);
          }
          return new MediaType(names[0], names[1]);
        }

        @Override
        public String toString(MediaType type) {
          return type.getType() + "/" + type.getSubtype();
        }
      };

  @Override
  @SuppressWarnings("unchecked")
  public <T> HeaderDelegate<T> createHeaderDelegate(Class<T> type) {
    if (type != MediaType.class) {
      throw unsupported();
    }
    return (HeaderDelegate<T>) HEADER;
  }

  @Override
  public UriBuilder createUriBuilder() {
    throw unsupported();
  }

  @Override
  public Response.ResponseBuilder createResponseBuilder() {
    throw unsupported();
  }

  @Override
  public Variant.VariantListBuilder createVariantListBuilder() {
    throw unsupported();
  }

  @Override
  public <T> T createEndpoint(Application application, Class<T> type) {
    throw unsupported();
  }

  @Override
  public Link.Builder createLinkBuilder() {
    throw unsupported();
  }

  private static UnsupportedOperationException unsupported() {
    return new UnsupportedOperationException("Hadoop's client jars have no JAX-RS runtime");
  }
}
