! Every procedure of the Fortran module pinmatch_io. It writes its files into the current folder.
program readers_test
  use, intrinsic :: iso_c_binding
  use pinmatch
  use pinmatch_io
  implicit none
  integer, parameter :: i8 = c_int64_t
  character(len=*), parameter :: lf = achar(10)
  type(pinmatch_covering) :: agents
  type(pinmatch_graph) :: graph
  type(pinmatch_file) :: file
  type(pinmatch_result) :: result
  type(pinmatch_verification) :: verdict
  type(pinmatch_goal) :: goal

  call save('name,frequency,a,b'//lf//'ann,1,,'//lf//'bo,3,,'//lf//'cy,5,,')
  call pinmatch_read_agents('input   ', agents, file)
  call expect('agents', file%status == pinmatch_ok .and. all(file%frequencies == [1, 3, 5]) .and. file%names(2)%text == 'bo')
  call expect('warnings', size(file%warnings) == 2 .and. file%warnings(1)%text == 'input:1: column "a" is not used')
  call save('{"answer":"yes","schedule":[3,2,1,1,2,3]}')
  call pinmatch_read_result('input', result)
  call pinmatch_verify(agents, result, verdict)
  call expect('a stored result', result%answer == pinmatch_yes .and. verdict%valid)

  call save('2 3 7')
  call pinmatch_read_agents('input', agents, file, visits=pinmatch_forever)
  call pinmatch_solve(agents, result)
  call expect('forever', result%certificate == pinmatch_certificate_density)
  call save('{"frequencies":[3,3],"counts":[1,2],"switch_after":3,"later_frequencies":[1,9]}')
  call pinmatch_read_agents('input', agents, file)
  call pinmatch_solve(agents, result)
  call expect('varying frequencies', result%answer == pinmatch_yes .and. size(result%prefix) > 0)

  call save('left,right,weight,colour'//lf//'a,x,4.5,red'//lf//'b,y,2,blue'//lf//'a,y,3,red'//lf//'b,x,5,red')
  call pinmatch_read_graph('input', graph, file, scale=2_i8)
  call pinmatch_match(graph, result, weight=13_i8)
  call expect('weights', all(result%matching == [1, 2]) .and. file%names(file%left + file%v(2))%text == 'y')
  call pinmatch_match(graph, result, weight=1000_i8)
  call pinmatch_verify(graph, result, verdict, weight=1000_i8)
  call expect('a certificate', result%certificate == pinmatch_certificate_steps .and. verdict%valid)
  call pinmatch_verify(graph, result, verdict, weight=13_i8)
  call expect('is for its own goal', verdict%status == pinmatch_ok .and. .not. verdict%valid)
  call save('{"answer":"yes","matching":[["b","y"],["a","x"]]}', 'result')
  call pinmatch_read_graph('input', graph, file, scale=2_i8, result_path='result', result=result)
  call pinmatch_verify(graph, result, verdict, weight=13_i8)
  call expect('a stored matching', verdict%valid .and. all(result%matching == [2, 1]))
  call pinmatch_read_graph('input', graph, file, colours=['blue', 'red '])
  call pinmatch_match(graph, result, colours=file%colours, counts=[0_i8, 2_i8])
  call expect('colours', all(result%matching == [3, 4]))
  call pinmatch_read_graph('input', graph, file, general=.true., values=pinmatch_values_stated)
  call expect('a general graph', file%left == 0 .and. size(file%names) == 4 .and. .not. allocated(file%target))
  call save('left,right,cost,weight,colour'//lf//'a,x,0.5,9,red'//lf//'b,y,2,1,blue'//lf//'a,y,3,1,red'//lf//'b,x,5,1,red')
  call pinmatch_read_graph('input', graph, file, colours=['red'], &
                           values=pinmatch_part_costs + pinmatch_part_weights + pinmatch_part_colours)
  goal = pinmatch_goal(pinmatch_minimize, size=1, colours=file%colours, least_counts=[1_i8])
  call pinmatch_match(graph, result, goal=goal)
  call expect('a quota', all(result%matching == [1]) .and. result%optimal .and. abs(result%cost - 0.5) < 1e-9)
  goal%most_weight = 8
  call pinmatch_verify(graph, result, verdict, goal=goal)
  call expect('a budget', verdict%status == pinmatch_ok .and. .not. verdict%valid)
  call pinmatch_set_costs(graph, [0.1_c_double, 0.2_c_double, 0.7_c_double, 0.3_c_double])
  call pinmatch_set_colours(graph, [7_i8, 7_i8, 7_i8, 7_i8])
  goal%colours = [7_i8]
  call pinmatch_match(graph, result, goal=goal)
  call pinmatch_verify(graph, result, verdict, goal=goal)
  call expect('costs of my own', verdict%valid .and. all(result%matching == [2]) .and. abs(result%bound - 0.2) < 1e-6)
  goal%least_counts = [2_i8]
  call pinmatch_match(graph, result, goal=goal)
  call pinmatch_verify(graph, result, verdict, goal=goal)
  call expect('a clash', result%answer == pinmatch_no .and. verdict%valid)
  call save('c target 7'//lf//'p edge 2 1'//lf//'e 1 2 7')
  call pinmatch_read_graph('input', graph, file, values=pinmatch_values_stated)
  call expect('a target', file%target == 7)
  call save('2.5 1 1'//lf//'3.4 2 2'//lf)
  call pinmatch_read_graph('input', graph, file, general=.false., round=.true., format='edges', columns=['weight=1'])
  call expect('chosen columns', file%left == 2 .and. all(file%values == [3, 3]))
  call pinmatch_read_agents('input', agents, file, columns=['frequency=2', 'count=3    '])
  call expect('and those of agents', all(file%frequencies == [1, 2, 2]))
  call save('left,right,weight'//lf//'a,x,4.5')
  call pinmatch_read_graph('input', graph, file)
  call expect('a fault', file%status == pinmatch_invalid_input .and. index(file%message, 'input:2: weight') == 1)
  call pinmatch_match(graph, result)
  call expect('its graph is refused', result%status == pinmatch_invalid_input)
  call pinmatch_read_result('missing', result)
  call expect('no file', result%status == pinmatch_invalid_input .and. index(result%message, 'cannot read') == 1)
  print '(a)', 'all hold'

contains

  subroutine save(text, path)
    character(len=*), intent(in) :: text
    character(len=*), intent(in), optional :: path
    character(len=20) :: name
    integer :: unit
    name = 'input'
    if (present(path)) name = path
    open (newunit=unit, file=trim(name), access='stream', status='replace')
    write (unit) text, lf
    close (unit)
  end subroutine

  subroutine expect(fact, holds)
    character(len=*), intent(in) :: fact
    logical, intent(in) :: holds
    if (.not. holds) print '(2a)', 'wrong: ', fact
  end subroutine
end program
