package io.skytile.yarn.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * What the client tells the master. It travels as a file, so that no shell and no YARN variable
 * expansion sees the user's words. Both ends run the same jars, and the file lasts one run.
 *
 * @param staging the application's private folder
 * @param files what every container needs, by its name in the container's folder
 */
public record Submission(
    List<String> arguments,
    Settings settings,
    Cluster cluster,
    String staging,
    Map<String, ShippedFile> files,
    boolean detached)
    implements Serializable {

  /** Its name in the master's folder. */
  public static final String FILE = "submission";

  /** The name of the user's keytab in the master's folder. */
  public static final String KEYTAB = "keytab";

  public static Submission read(InputStream in) throws IOException {
    try {
      return (Submission) new ObjectInputStream(in).readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
  }

  public void write(OutputStream out) throws IOException {
    ObjectOutputStream objects = new ObjectOutputStream(out);
    objects.writeObject(this);
    objects.flush();
  }
}
