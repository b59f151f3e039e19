/* Prints the number of edges in costs.csv. It is linked with the libraries of an earlier number. */
#include <pinmatch/io.h>
#include <stdio.h>

int main(void) {
  pinmatch_context* context = NULL;
  pinmatch_graph* graph = NULL;
  if (pinmatch_context_new(&context) != PINMATCH_OK ||
      pinmatch_read_graph(context, "costs.csv", PINMATCH_PART_COSTS, 0, 1, 0, &graph) != PINMATCH_OK)
    return 1;
  printf("%zu\n", pinmatch_graph_list(graph, PINMATCH_GRAPH_COSTS, NULL, 0));
  pinmatch_graph_free(graph);
  pinmatch_context_free(context);
  return 0;
}
