! Reads a table of `monopole table --plain` from the standard input.
program read_table
  implicit none
  character(len=100000) :: line
  double precision :: cell(40), load(4, 15)
  integer :: columns, loads, status, i
  logical :: has_loads

  read (*, '(a)') line
  columns = count([(line(i:i) == ' ', i = 1, len_trim(line))])
  has_loads = index(line, ' loads ') > 0
  do
    read (*, '(a)', iostat=status) line
    if (status /= 0) exit
    read (line, *) cell(:columns)
    loads = merge(nint(cell(columns)), 0, has_loads)
    read (line, *) cell(:columns), load(:, :loads)
    ! Your test goes here. This prints the row.
    write (*, '(*(es26.17e3))') cell(:columns), load(:, :loads)
  end do
end program read_table
