! The functions of pinmatch.h, as Fortran sees them. Only the module pinmatch is meant to use this one.
module pinmatch_c
  use, intrinsic :: iso_c_binding
  implicit none

  ! Each is spelt out: through procedure(...), gfortran 12 passes a value by address from the second call on.
  interface
    integer(c_int) function c_solve(context, instance, handle) bind(c, name='pinmatch_solve')
      import
      type(c_ptr), value :: context, instance
      type(c_ptr), intent(out) :: handle
    end function
    integer(c_int) function c_margin(context, instance, handle) bind(c, name='pinmatch_margin')
      import
      type(c_ptr), value :: context, instance
      type(c_ptr), intent(out) :: handle
    end function
    integer(c_int) function c_match(context, instance, handle) bind(c, name='pinmatch_match')
      import
      type(c_ptr), value :: context, instance
      type(c_ptr), intent(out) :: handle
    end function
    integer(c_int) function c_spectrum(context, instance, handle) bind(c, name='pinmatch_spectrum')
      import
      type(c_ptr), value :: context, instance
      type(c_ptr), intent(out) :: handle
    end function
    subroutine c_context_free(handle) bind(c, name='pinmatch_context_free')
      import
      type(c_ptr), value :: handle
    end subroutine
    subroutine c_covering_free(handle) bind(c, name='pinmatch_covering_free')
      import
      type(c_ptr), value :: handle
    end subroutine
    subroutine c_graph_free(handle) bind(c, name='pinmatch_graph_free')
      import
      type(c_ptr), value :: handle
    end subroutine
    subroutine c_result_free(handle) bind(c, name='pinmatch_result_free')
      import
      type(c_ptr), value :: handle
    end subroutine
    type(c_ptr) function c_message(handle) bind(c, name='pinmatch_message')
      import
      type(c_ptr), value :: handle
    end function
    type(c_ptr) function c_result_method(handle) bind(c, name='pinmatch_result_method')
      import
      type(c_ptr), value :: handle
    end function
    type(c_ptr) function c_result_reason(handle) bind(c, name='pinmatch_result_reason')
      import
      type(c_ptr), value :: handle
    end function
    real(c_double) function c_result_error_bound(handle) bind(c, name='pinmatch_result_error_bound')
      import
      type(c_ptr), value :: handle
    end function
    real(c_double) function c_result_seconds(handle) bind(c, name='pinmatch_result_seconds')
      import
      type(c_ptr), value :: handle
    end function
    subroutine c_set_method(context, value) bind(c, name='pinmatch_set_method')
      import
      type(c_ptr), value :: context
      integer(c_int), value :: value
    end subroutine
    subroutine c_set_witness(context, value) bind(c, name='pinmatch_set_witness')
      import
      type(c_ptr), value :: context
      integer(c_int), value :: value
    end subroutine
    subroutine c_set_threads(context, value) bind(c, name='pinmatch_set_threads')
      import
      type(c_ptr), value :: context
      integer(c_int), value :: value
    end subroutine
    subroutine c_set_seed(context, value) bind(c, name='pinmatch_set_seed')
      import
      type(c_ptr), value :: context
      integer(c_int64_t), value :: value
    end subroutine
    subroutine c_set_memory_limit(context, value) bind(c, name='pinmatch_set_memory_limit')
      import
      type(c_ptr), value :: context
      integer(c_int64_t), value :: value
    end subroutine
    subroutine c_set_error(context, value) bind(c, name='pinmatch_set_error')
      import
      type(c_ptr), value :: context
      real(c_double), value :: value
    end subroutine
    subroutine c_set_time_limit(context, value) bind(c, name='pinmatch_set_time_limit')
      import
      type(c_ptr), value :: context
      real(c_double), value :: value
    end subroutine
    subroutine c_set_cancel(context, callback, data) bind(c, name='pinmatch_set_cancel')
      import
      type(c_ptr), value :: context, data
      type(c_funptr), value :: callback
    end subroutine
    subroutine c_set_progress(context, callback, data) bind(c, name='pinmatch_set_progress')
      import
      type(c_ptr), value :: context, data
      type(c_funptr), value :: callback
    end subroutine
    integer(c_int) function c_context_new(context) bind(c, name='pinmatch_context_new')
      import
      type(c_ptr), intent(out) :: context
    end function
    subroutine c_set_cluster(context, rank, size, sum, data) bind(c, name='pinmatch_set_cluster')
      import
      type(c_ptr), value :: context, data
      integer(c_int), value :: rank, size
      type(c_funptr), value :: sum
    end subroutine
    integer(c_int) function c_covering_new(context, size, frequencies, counts, visits, covering) &
        bind(c, name='pinmatch_covering_new')
      import
      type(c_ptr), value :: context, frequencies, counts
      integer(c_size_t), value :: size
      integer(c_int64_t), value :: visits
      type(c_ptr), intent(out) :: covering
    end function
    integer(c_int) function c_covering_set_switch(context, covering, after, later) &
        bind(c, name='pinmatch_covering_set_switch')
      import
      type(c_ptr), value :: context, covering, later
      integer(c_int64_t), value :: after
    end function
    integer(c_int) function c_bipartite_graph_new(context, left, right, edges, u, v, values, base, graph) &
        bind(c, name='pinmatch_bipartite_graph_new')
      import
      type(c_ptr), value :: context, u, v, values
      integer(c_int64_t), value :: left, right
      integer(c_size_t), value :: edges
      integer(c_int), value :: base
      type(c_ptr), intent(out) :: graph
    end function
    integer(c_int) function c_general_graph_new(context, vertices, edges, u, v, values, base, graph) &
        bind(c, name='pinmatch_general_graph_new')
      import
      type(c_ptr), value :: context, u, v, values
      integer(c_int64_t), value :: vertices
      integer(c_size_t), value :: edges
      integer(c_int), value :: base
      type(c_ptr), intent(out) :: graph
    end function
    integer(c_int) function c_solve_batch(context, size, coverings, handles) bind(c, name='pinmatch_solve_batch')
      import
      type(c_ptr), value :: context
      integer(c_size_t), value :: size
      type(c_ptr), intent(in) :: coverings(*)
      type(c_ptr), intent(out) :: handles(*)
    end function
    integer(c_int) function c_match_weight(context, graph, weight, handle) bind(c, name='pinmatch_match_weight')
      import
      type(c_ptr), value :: context, graph
      integer(c_int64_t), value :: weight
      type(c_ptr), intent(out) :: handle
    end function
    integer(c_int) function c_match_counts(context, graph, size, colours, counts, handle) &
        bind(c, name='pinmatch_match_counts')
      import
      type(c_ptr), value :: context, graph
      integer(c_size_t), value :: size
      integer(c_int64_t), intent(in) :: colours(*), counts(*)
      type(c_ptr), intent(out) :: handle
    end function
    integer(c_int) function c_result_answer(handle) bind(c, name='pinmatch_result_answer')
      import
      type(c_ptr), value :: handle
    end function
    integer(c_int64_t) function c_result_margin(handle) bind(c, name='pinmatch_result_margin')
      import
      type(c_ptr), value :: handle
    end function
    integer(c_int) function c_result_certificate(handle, agents) bind(c, name='pinmatch_result_certificate')
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), intent(out) :: agents
    end function
    integer(c_size_t) function c_result_list(handle, list, values, capacity) bind(c, name='pinmatch_result_list')
      import
      type(c_ptr), value :: handle, values
      integer(c_int), value :: list
      integer(c_size_t), value :: capacity
    end function
    integer(c_size_t) function c_strlen(string) bind(c, name='strlen')
      import
      type(c_ptr), value :: string
    end function
  end interface
end module
