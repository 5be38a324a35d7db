package io.skytile.yarn.internal.client;

import java.io.File;
import java.util.List;

/**
 * The code that a master runs.
 *
 * @param jars all that containers need on their class path
 * @param master the master's main class and its own arguments
 * @param arguments the user's command line, which the master finds in its submission
 * @param name the application's name, unless the user gives one
 */
public record Program(List<File> jars, List<String> master, List<String> arguments, String name) {}
