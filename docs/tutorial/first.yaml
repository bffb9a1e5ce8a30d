name: Repairs
unit: day
contract:
  name: Repairs
  seq:
    - name: Report
      agent: tenant
      permission: report_defect
    - name: Repair
      agent: landlord
      obligation: repair
      within: 14 days
      reparation:
        name: Reduce_Rent
        agent: landlord
        obligation: reduce_rent
        within: 7 days
