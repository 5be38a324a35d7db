package io.skytile.yarn.internal;

import java.io.File;
import java.io.IOException;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.security.UserGroupInformation;

/** Makes a container act as the user who submitted it, whichever account its process runs under. */
public final class ContainerUser {
  private ContainerUser() {}

  /** Acts on the strength of the tokens that YARN has handed over. */
  public static void logInWithTokens() throws IOException {
    UserGroupInformation user = UserGroupInformation.createRemoteUser(System.getenv("USER"));
    user.addCredentials(UserGroupInformation.getLoginUser().getCredentials());
    UserGroupInformation.setLoginUser(user);
  }

  /** Logs in to Kerberos too, which lets a master get new tokens when the first ones expire. */
  public static void logInWithKeytab(String principal, File keytab) throws IOException {
    Credentials handedOver = UserGroupInformation.getLoginUser().getCredentials();
    UserGroupInformation.loginUserFromKeytab(principal, keytab.getAbsolutePath());
    UserGroupInformation.getLoginUser().addCredentials(handedOver);
  }
}
