"""What the answers show. A look only proposes, and a trial on fresh draws decides.

`spec/oracle.md` derives the two promises from the inequalities in `bounds`.
"""
