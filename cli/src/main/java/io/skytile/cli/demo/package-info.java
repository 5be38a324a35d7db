/** The command that shows skytile at work on made-up data. */
package io.skytile.cli.demo;
