test = {
  'name': 'squares',  # A comment, with a bracket: ]
  'suites': [
    {
      'cases': [
        {
          'code': r"""
          scm> (tick)
          1
          done
          scm> (square two)
          4
          """,
          'locked': False
        },
        {
          'code': r"""
          scm> (tick) ; Each case starts afresh.
          1
          done
          scm> (square nil)
          SchemeError
          scm> (define three 3)
          three
          scm> (sum-of-squares two
          ....                 three)
          13
          """,
          'locked': False
        },
        {
          'code': r"""
          scm> (square 5)
          a3d5571f329133205125536142e7ed9b
          # locked
          """,
          'locked': True
        }
      ],
      'setup': r"""
      scm> (load-all ".")
      scm> (define two 2)
      """,
      'type': 'scheme'
    },
    {
      'cases': [{'code': r"""
          scm> (+ 1 1)
          3
          """}],
      'setup': '',
      'type': 'scheme'
    }
  ]
}
open('ran.txt', 'w')
