"""The lists that --names takes are read rightly, or refused with the cause."""

from commands import CommandTest, main


class NameLists(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("a.bwt", b"TC$GA$TA")  # of GATT and AC

    def names(self, data):
        self.write("list", data)
        self.warned(None, "build", "--collection", "-fo", "index", "--names=list", "a.bwt")
        lines = self.output("dump", "--names", "index").splitlines()
        return [line.split(b"\t")[0] for line in lines]

    def refused_list(self, cause, data):
        self.write("list", data)
        self.refused(f"list: .*{cause}", "build", "--collection", "-onew", "--names=list", "a.bwt")

    def test_lengths_are_checked_wherever_they_are_given(self):
        for header, row in (
            (b"", b"%b\t%d\n"),
            (b"", b"%b\t%d\tcircular\n"),
            (b"", b"%b %d plasmid 7\n"),
            (b"", b"%b\t%d\t3\t60\t61\n"),
            (b"", b"%b,%d\r\n"),
            (b"", b'"%b";%d;x\n'),
            (b"", b">%b\t%d\n"),
            (b"name\tlength\n", b"%b\t%d\n"),
            (b"sep=,\nMy genomes\n,\nname,length\n", b"%b,%d\n"),
            (b"what how\n", b"%b %d\n"),
            (b"#name\tlength\n", b"%b\t%d\n"),
            (b'"id","kind","size"\n', b'"%b","x",%d\n'),
        ):
            self.assertEqual(self.names(header + row % (b"x", 4) + row % (b"y", 2)), [b"x", b"y"])
            self.refused_list("the length 2", header + row % (b"y", 2) + row % (b"x", 4))

    def test_blanks_and_commas_in_names(self):
        self.assertEqual(self.names(b"E coli\t4\nB sub\t2\n"), [b"E coli", b"B sub"])
        self.assertEqual(self.names(b'E coli,4\n"B sub" 2\n'), [b"E coli", b"B sub"])
        self.assertEqual(self.names(b'"a b" ,c\n"d e",f\n'), [b"a b", b"d e"])
        self.assertEqual(self.names(b"name\n12 a\n13 b\n"), [b"12 a", b"13 b"])
        self.assertEqual(self.names(b"strain of size\nb\n"), [b"strain of size", b"b"])
        self.assertEqual(self.names(b"a,b\nc;d\n"), [b"a,b", b"c;d"])
        self.assertEqual(self.names(b"E coli\nS aureus 8325\n"), [b"E coli", b"S aureus 8325"])
        self.assertEqual(self.names(b"sample A\nsample B\n"), [b"sample A", b"sample B"])
        self.assertEqual(self.names(b"name\nstrain 1\nstrain 2\n"), [b"strain 1", b"strain 2"])
        self.assertEqual(self.names(b"name;kind\na,b;c\nd;e\n"), [b"a,b", b"d"])
        self.assertEqual(self.names(b'"a""b",4\n"c\\"d",2\n'), [b"a\\x22b", b"c\\x22d"])
        self.refused_list("quote a name that ends in a number", b"strain 1\nstrain 2\n")

    def test_headers_and_remarks(self):
        for listed in (
            b"name\nx\ny\n",
            b'"x"\n"y"\n',
            b'"V1"\n"x"\n"y"\n',
            b"Genome\nx\ny\n",
            b'"x"\n"x"\n"y"\n',
            b'"x"\n"1" "x"\n"2" "y"\n',
            b"length,name\n4,x\n2,y\n",
            b"id,year,name\n7,2019,x\n8,2020,y\n",
            b"# mine\n#two names\nx\n#\ny\n",
            b">x 2019 isolate\n>y complete, 5\n",
        ):
            self.assertEqual(self.names(listed), [b"x", b"y"], listed)
        self.assertEqual(self.names(b"chr\nplasmid\n"), [b"chr", b"plasmid"])
        self.assertEqual(self.names(b"#x\t4\n#y\n"), [b"\\x23x", b"\\x23y"])

    def test_row_numbers_are_no_names(self):
        for header, row in (
            (b",name,length\n", b"%d,%b,%d\n"),
            (b"\tname\tlength\n", b"%d\t%b\t%d\n"),
            (b"Unnamed: 0,name,length\n", b"%d,%b,%d\n"),
            (b'"","name","length"\n', b'"%d","%b",%d\n'),
            (b'"";"name";"length"\n', b'"%d";"%b";%d\n'),
            (b'"name" "length"\n', b'"%d" "%b" %d\n'),
            (b'"name"\t"length"\n', b'"%d"\t"%b"\t%d\n'),
        ):
            x, y = row % (1, b"x", 4), row % (2, b"y", 2)
            self.assertEqual(self.names(header + x + y), [b"x", b"y"], header)
            self.refused_list("the length 2", header + y + x)
        for listed in (b",0\n0,x\n1,y\n", b'"","x"\n"1","x"\n"2","y"\n', b",length\nx,4\ny,2\n"):
            self.assertEqual(self.names(listed), [b"x", b"y"])
        self.assertEqual(self.names(b"name,length\n1,4\n2,2\n"), [b"1", b"2"])
        self.refused_list("line 1: .*row number", b"0\tx\n1\ty\n")

    def test_lengths_under_a_heading_of_one_word(self):
        self.assertEqual(self.names(b"V1\nx 4\ny 2\n"), [b"x", b"y"])

    def test_joined_lists(self):
        self.assertEqual(self.names(b"\xef\xbb\xbfx\t4e+00\n\xef\xbb\xbfy\t2\n"), [b"x", b"y"])

    def test_refusals(self):
        self.refused_list("FASTA.*faidx", b">x\nGATT\n")
        self.refused_list("FASTQ", b"@x\nGATT\n+\nIIII\n")
        self.refused_list("3 names.*header", b"mine\nx\ny\n")
        self.refused_list("3 names.*total", b"x,4\ny,2\nTotal,6\n")
        self.refused_list("line 2: the name is missing", b"name,length\n,4\n,2\n")
        self.refused_list("line 2: .*'NaN'", b"name,length\nx,NaN\ny,2\n")
        self.refused_list("line 1: .*an exact whole number", b"x\t4.5\ny\t2\n")
        self.write("a.bwt", b"T$C$GA$TA")
        self.refused_list(r"\.fai file lacks an empty record", b"x\t4\t3\t4\t5\ny\t2\t14\t2\t3\n")


main()
