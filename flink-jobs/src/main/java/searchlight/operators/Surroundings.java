package searchlight.operators;

import searchlight.settings.Settings;

/** What all the lanes of a subtask share. */
record Surroundings(Settings settings, Archive archive, Orders orders, JobResources resources) {}
