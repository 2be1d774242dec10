/** Makes the package, as the last step of Maven's build. No command uses it. */
package searchlight.release;
